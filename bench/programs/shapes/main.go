// Polymorphic sends: five types of shape, mixed at random in one slice.
package main

import "fmt"

type Shape interface {
	Area() int
	Covers(px, py int) bool
	Move(dx, dy int)
}

type Placed struct{ x, y int }

func (p *Placed) Move(dx, dy int) { p.x += dx; p.y += dy }

type Box struct {
	Placed
	width, height int
}

func (b *Box) Area() int { return b.width * b.height }
func (b *Box) Covers(px, py int) bool {
	return px >= b.x && px < b.x+b.width && py >= b.y && py < b.y+b.height
}

type Disc struct {
	Placed
	radius int
}

func (d *Disc) Area() int { return 355 * d.radius * d.radius / 113 }
func (d *Disc) Covers(px, py int) bool {
	return (px-d.x)*(px-d.x)+(py-d.y)*(py-d.y) <= d.radius*d.radius
}

type Ring struct {
	Disc
	hole int
}

func (r *Ring) Area() int { return r.Disc.Area() - 355*r.hole*r.hole/113 }
func (r *Ring) Covers(px, py int) bool {
	return r.Disc.Covers(px, py) && (px-r.x)*(px-r.x)+(py-r.y)*(py-r.y) > r.hole*r.hole
}

type Wedge struct {
	Placed
	side int
}

func (w *Wedge) Area() int              { return w.side * w.side / 2 }
func (w *Wedge) Covers(px, py int) bool { return px >= w.x && py >= w.y && px-w.x+py-w.y < w.side }

type Dot struct{ Placed }

func (d *Dot) Area() int              { return 1 }
func (d *Dot) Covers(px, py int) bool { return px == d.x && py == d.y }

var seed = 1

func random(limit int) int {
	seed = seed * 48271 % 2147483647
	return seed % limit
}

func randomShape() Shape {
	at := Placed{random(200), random(200)}
	size := 10 + random(60)
	switch random(5) {
	case 0:
		return &Box{at, size, 80 - size}
	case 1:
		return &Disc{at, size}
	case 2:
		return &Ring{Disc{at, size}, size / 2}
	case 3:
		return &Wedge{at, size}
	}
	return &Dot{at}
}

func main() {
	shapes := make([]Shape, 1000)
	for i := range shapes {
		shapes[i] = randomShape()
	}
	total := 0
	for round := 1; round <= 30_000; round++ {
		px, py := random(200), random(200)
		step := round%3 - 1
		for _, shape := range shapes {
			shape.Move(step, -step)
			if shape.Covers(px, py) {
				total += shape.Area()
			}
		}
	}
	fmt.Println(total)
}
