// Small values of floats that are kept in fields: a cloth of springs, hung by its corners.
package main

import "fmt"

type Vector struct{ x, y, z float64 }

func (a Vector) Plus(b Vector) Vector   { return Vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a Vector) Minus(b Vector) Vector  { return Vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a Vector) Times(k float64) Vector { return Vector{a.x * k, a.y * k, a.z * k} }
func (a Vector) Dot(b Vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }

const side = 30

var gravity = Vector{0, 0, -0.1}

type Knot interface {
	Place() Vector
	Pull(extra Vector)
	Advance(time float64)
}

type FixedKnot struct{ at Vector }

func (k *FixedKnot) Place() Vector   { return k.at }
func (k *FixedKnot) Pull(Vector)     {}
func (k *FixedKnot) Advance(float64) {}

type FreeKnot struct{ at, speed, force Vector }

func (k *FreeKnot) Place() Vector     { return k.at }
func (k *FreeKnot) Pull(extra Vector) { k.force = k.force.Plus(extra) }
func (k *FreeKnot) Advance(time float64) {
	k.speed = k.speed.Plus(k.force.Times(time)).Times(0.995)
	k.at = k.at.Plus(k.speed.Times(time))
	k.force = gravity
}

type Spring struct{ first, second Knot }

func (s *Spring) Act() {
	span := s.second.Place().Minus(s.first.Place())
	square := span.Dot(span)
	force := span.Times(60 * (square - 1) / (square + 1))
	s.first.Pull(force)
	s.second.Pull(force.Times(-1))
}

func knotAt(row, column int) Knot {
	at := Vector{float64(row), float64(column), 0}
	if row%(side-1) == 0 && column%(side-1) == 0 {
		return &FixedKnot{at}
	}
	return &FreeKnot{at: at, force: gravity}
}

func main() {
	knots := make([]Knot, side*side)
	for i := range knots {
		knots[i] = knotAt(i/side, i%side)
	}
	var springs []Spring
	for i := 0; i < side*(side-1); i++ {
		across := i/(side-1)*side + i%(side-1)
		springs = append(springs, Spring{knots[i], knots[i+side]}, Spring{knots[across], knots[across+1]})
	}
	for step := 0; step < 8000; step++ {
		for i := range springs {
			springs[i].Act()
		}
		for _, knot := range knots {
			knot.Advance(0.02)
		}
	}
	sag := 0.0
	for _, knot := range knots {
		sag -= knot.Place().z
	}
	fmt.Println(int(sag))
}
