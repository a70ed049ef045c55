// Small values of floats that are mostly temporaries: a ray tracer with shadows and reflections.
package main

import (
	"fmt"
	"math"
)

type Vector struct{ x, y, z float64 }

func (a Vector) Plus(b Vector) Vector   { return Vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a Vector) Minus(b Vector) Vector  { return Vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a Vector) Times(k float64) Vector { return Vector{a.x * k, a.y * k, a.z * k} }
func (a Vector) Dot(b Vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a Vector) Unit() Vector           { return a.Times(1 / math.Sqrt(a.Dot(a))) }

type Surface interface {
	// Distance is how far along the ray it is met; not positive if it is not.
	Distance(origin, direction Vector) float64
	Normal(point Vector) Vector
}

type Sphere struct {
	centre Vector
	radius float64
}

func (s *Sphere) Distance(origin, direction Vector) float64 {
	offset := s.centre.Minus(origin)
	along := offset.Dot(direction)
	square := along*along - offset.Dot(offset) + s.radius*s.radius
	if square < 0 {
		return 0
	}
	return along - math.Sqrt(square)
}

func (s *Sphere) Normal(point Vector) Vector { return point.Minus(s.centre).Unit() }

type Plane struct {
	up     Vector
	height float64
}

func (p *Plane) Distance(origin, direction Vector) float64 {
	return (p.height - origin.Dot(p.up)) / direction.Dot(p.up)
}

func (p *Plane) Normal(Vector) Vector { return p.up }

const side, near, far = 1300, 1e-6, 1e6

var sun = Vector{-1, 3, -2}.Unit()
var scene []Surface

func isShaded(point Vector) bool {
	for _, surface := range scene {
		if surface.Distance(point, sun) > near {
			return true
		}
	}
	return false
}

func brightness(origin, direction Vector, bounces int) float64 {
	var nearest Surface
	least := far
	for _, surface := range scene {
		if distance := surface.Distance(origin, direction); distance > near && distance < least {
			nearest, least = surface, distance
		}
	}
	if nearest == nil {
		return 0.25
	}
	point := origin.Plus(direction.Times(least))
	normal := nearest.Normal(point)
	lit := normal.Dot(sun)
	if lit <= 0 || isShaded(point) {
		lit = 0
	}
	if bounces == 0 {
		return lit
	}
	reflected := direction.Minus(normal.Times(2 * normal.Dot(direction)))
	return 0.5 * (lit + brightness(point, reflected, bounces-1))
}

func main() {
	for i := 0; i < 9; i++ {
		scene = append(scene, &Sphere{Vector{float64(i%3*2 - 2), float64(i/3*2 - 1), float64(5 + i%2)}, 0.9})
	}
	scene = append(scene, &Plane{Vector{0, 1, 0}, -2})
	eye := Vector{0, 0.5, 0}
	total := 0
	for row := 0; row < side; row++ {
		for column := 0; column < side; column++ {
			aim := Vector{float64(column - side/2), float64(row - side/2), side}
			total += int(255 * brightness(eye, aim.Unit(), 4))
		}
	}
	fmt.Println(total)
}
