// Recursive calls through an interface to seven types: evaluating a random formula.
package main

import "fmt"

type Formula interface {
	Value(variables []int) int
	Size() int
}

type Constant struct{ number int }

func (c *Constant) Value([]int) int { return c.number }
func (c *Constant) Size() int       { return 1 }

type Variable struct{ index int }

func (v *Variable) Value(variables []int) int { return variables[v.index] }
func (v *Variable) Size() int                 { return 1 }

type Negation struct{ operand Formula }

func (n *Negation) Value(variables []int) int { return -n.operand.Value(variables) }
func (n *Negation) Size() int                 { return 1 + n.operand.Size() }

type Binary struct{ left, right Formula }

func (b *Binary) Size() int { return 1 + b.left.Size() + b.right.Size() }

type Sum struct{ Binary }

func (s *Sum) Value(variables []int) int { return s.left.Value(variables) + s.right.Value(variables) }

type Product struct{ Binary }

func (p *Product) Value(variables []int) int {
	return p.left.Value(variables) * p.right.Value(variables) % 10007
}

type Larger struct{ Binary }

func (l *Larger) Value(variables []int) int {
	a, b := l.left.Value(variables), l.right.Value(variables)
	if a > b {
		return a
	}
	return b
}

type Choice struct{ test, even, odd Formula }

func (c *Choice) Value(variables []int) int {
	if c.test.Value(variables)%2 == 0 {
		return c.even.Value(variables)
	}
	return c.odd.Value(variables)
}
func (c *Choice) Size() int { return 1 + c.test.Size() + c.even.Size() + c.odd.Size() }

var seed = 1

func random(limit int) int {
	seed = seed * 48271 % 2147483647
	return seed % limit
}

func grow(depth int) Formula {
	if depth == 0 {
		if random(3) == 0 {
			return &Constant{random(100)}
		}
		return &Variable{random(8)}
	}
	kind := random(8)
	first := grow(depth - 1)
	if kind == 0 {
		return &Negation{first}
	}
	second := grow(depth - 1)
	switch {
	case kind <= 3:
		return &Sum{Binary{first, second}}
	case kind <= 5:
		return &Product{Binary{first, second}}
	case kind == 6:
		return &Larger{Binary{first, second}}
	}
	return &Choice{first, second, grow(depth - 1)}
}

func main() {
	formula := grow(10)
	variables := make([]int, 8)
	total := 0
	for round := 1; round <= 60_000; round++ {
		variables[round%8] = random(1000)
		total += formula.Value(variables)
	}
	fmt.Println(formula.Size(), total)
}
