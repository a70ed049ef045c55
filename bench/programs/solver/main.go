// A larger program: a constraint solver counts placings of queens, and magic squares.
package main

import "fmt"

type Constraint interface {
	// Propagate narrows the variables. It is false if one of them has no value left.
	Propagate() bool
}

type Removal struct {
	variable *Variable
	value    int
}

type Variable struct {
	solver                      *Solver
	removed                     []bool
	left, low, high             int
	fixWatchers, changeWatchers []Constraint
}

func (v *Variable) Allows(value int) bool {
	return value >= v.low && value <= v.high && !v.removed[value]
}

func (v *Variable) Exclude(value int) bool {
	if !v.Allows(value) {
		return true
	}
	if v.left == 1 {
		return false
	}
	v.removed[value] = true
	v.left--
	s := v.solver
	s.trail = append(s.trail, Removal{v, value})
	for v.removed[v.low] {
		v.low++
	}
	for v.removed[v.high] {
		v.high--
	}
	s.agenda = append(s.agenda, v.changeWatchers...)
	if v.left == 1 {
		s.agenda = append(s.agenda, v.fixWatchers...)
	}
	return true
}

func (v *Variable) Confine(lowest, highest int) bool {
	for v.low < lowest {
		if !v.Exclude(v.low) {
			return false
		}
	}
	for v.high > highest {
		if !v.Exclude(v.high) {
			return false
		}
	}
	return true
}

func (v *Variable) restore(value int) {
	v.removed[value] = false
	v.left++
	if value < v.low {
		v.low = value
	} else if value > v.high {
		v.high = value
	}
}

type Solver struct {
	variables []*Variable
	trail     []Removal
	agenda    []Constraint
}

func (s *Solver) Variable(size int) *Variable {
	made := &Variable{solver: s, removed: make([]bool, size), left: size, high: size - 1}
	s.variables = append(s.variables, made)
	return made
}

func (s *Solver) tightest() (best *Variable) {
	for _, candidate := range s.variables {
		if candidate.left != 1 && (best == nil || candidate.left < best.left) {
			best = candidate
		}
	}
	return best
}

func (s *Solver) settle(consistent bool) bool {
	for len(s.agenda) > 0 {
		constraint := s.agenda[len(s.agenda)-1]
		s.agenda = s.agenda[:len(s.agenda)-1]
		consistent = consistent && constraint.Propagate()
	}
	return consistent
}

func (s *Solver) CountSolutions() (found int) {
	chosen := s.tightest()
	if chosen == nil {
		return 1
	}
	for value, last := chosen.low, chosen.high; value <= last; value++ {
		if !chosen.Allows(value) {
			continue
		}
		mark := len(s.trail)
		if s.settle(chosen.Confine(value, value)) {
			found += s.CountSolutions()
		}
		for i := len(s.trail) - 1; i >= mark; i-- {
			s.trail[i].variable.restore(s.trail[i].value)
		}
		s.trail = s.trail[:mark]
	}
	return found
}

type Different struct {
	fixed, other *Variable
	gap          int
}

func (d *Different) Propagate() bool { return d.other.Exclude(d.fixed.low + d.gap) }

type Ascending struct{ a, b *Variable }

func (c *Ascending) Propagate() bool {
	return c.a.Confine(0, c.b.high-1) && c.b.Confine(c.a.low+1, c.b.high)
}

type Sum struct {
	terms []*Variable
	total int
}

func (s *Sum) Propagate() bool {
	spare, excess := s.total, -s.total
	for _, term := range s.terms {
		spare -= term.low
		excess += term.high
	}
	for _, term := range s.terms {
		if !term.Confine(term.high-excess, term.low+spare) {
			return false
		}
	}
	return true
}

func differ(a, b *Variable, gap int) {
	a.fixWatchers = append(a.fixWatchers, &Different{a, b, -gap})
	b.fixWatchers = append(b.fixWatchers, &Different{b, a, gap})
}

func watch(constraint Constraint, variables ...*Variable) {
	for _, v := range variables {
		v.changeWatchers = append(v.changeWatchers, constraint)
	}
}

func ascend(a, b *Variable)                 { watch(&Ascending{a, b}, a, b) }
func addUpTo(total int, terms ...*Variable) { watch(&Sum{terms, total}, terms...) }

func distinct(solver *Solver, count int) []*Variable {
	variables := make([]*Variable, count)
	for i := range variables {
		variables[i] = solver.Variable(count)
		for _, earlier := range variables[:i] {
			differ(variables[i], earlier, 0)
		}
	}
	return variables
}

func queens(size int) int {
	solver := &Solver{}
	rows := distinct(solver, size)
	for i := range rows {
		for j := range rows[:i] {
			differ(rows[i], rows[j], i-j)
			differ(rows[i], rows[j], j-i)
		}
	}
	return solver.CountSolutions()
}

// Those of order 4, but for rotations and reflections.
func magicSquares() int {
	solver := &Solver{}
	cells := distinct(solver, 16)
	line := func(first, step int) {
		addUpTo(30, cells[first], cells[first+step], cells[first+2*step], cells[first+3*step])
	}
	for i := 0; i < 4; i++ {
		line(4*i, 1)
		line(i, 4)
	}
	line(0, 5)
	line(3, 3)
	ascend(cells[0], cells[3])
	ascend(cells[3], cells[12])
	ascend(cells[0], cells[15])
	return solver.CountSolutions()
}

func main() { fmt.Println(queens(11), magicSquares()) }
