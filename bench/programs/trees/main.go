// Short-lived allocation: trees that are built, mirrored, measured and dropped.
package main

import "fmt"

type Tree interface {
	Mirrored() Tree
	Weight() int
}

type Leaf struct{ label int }

func (l *Leaf) Mirrored() Tree { return &Leaf{l.label + 1} }
func (l *Leaf) Weight() int    { return l.label }

type Fork struct{ left, right Tree }

func (f *Fork) Mirrored() Tree { return &Fork{f.right.Mirrored(), f.left.Mirrored()} }
func (f *Fork) Weight() int    { return f.left.Weight() + f.right.Weight() }

func grow(depth, label int) Tree {
	if depth == 0 {
		return &Leaf{label}
	}
	return &Fork{grow(depth-1, 2*label), grow(depth-1, 2*label+1)}
}

func main() {
	total := 0
	for round := 1; round <= 1500; round++ {
		tree := grow(4+round%10, 0)
		leaves := tree.Mirrored().Weight() - tree.Weight()
		if tree.Weight() != leaves*(leaves-1)/2 {
			panic("wrong weight")
		}
		total += leaves
	}
	fmt.Println(total)
}
