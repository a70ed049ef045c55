// A larger program: a priority scheduler runs a sorting office of tasks joined by channels.
package main

import "fmt"

type Queue[T any] struct {
	slots       []T
	first, used int
}

func (q *Queue[T]) wrapped(index int) int {
	if index < len(q.slots) {
		return index
	}
	return index - len(q.slots)
}

func (q *Queue[T]) Put(item T) {
	if q.used == len(q.slots) {
		wider := make([]T, 2*q.used+4)
		for i := 0; i < q.used; i++ {
			wider[i] = q.slots[q.wrapped(q.first+i)]
		}
		q.slots, q.first = wider, 0
	}
	q.slots[q.wrapped(q.first+q.used)] = item
	q.used++
}

func (q *Queue[T]) Take() T {
	item := q.slots[q.first]
	q.first = q.wrapped(q.first + 1)
	q.used--
	return item
}

type Task interface {
	Priority() int
	// Step does a little work. It is false if the task has ended, or now waits on a channel.
	Step() bool
}

type Parcel struct{ serial, load int }

type Channel struct {
	kernel             *Kernel
	capacity           int
	parcels            Queue[*Parcel]
	senders, receivers Queue[Task]
}

func (c *Channel) Send(task Task, parcel *Parcel) bool {
	if c.parcels.used == c.capacity {
		c.senders.Put(task)
		return false
	}
	c.parcels.Put(parcel)
	if c.receivers.used > 0 {
		c.kernel.Wake(c.receivers.Take())
	}
	return true
}

func (c *Channel) Receive(task Task) *Parcel {
	if c.parcels.used == 0 {
		c.receivers.Put(task)
		return nil
	}
	if c.senders.used > 0 {
		c.kernel.Wake(c.senders.Take())
	}
	return c.parcels.Take()
}

const quantum = 4

type Kernel struct{ ready [3]Queue[Task] }

func (k *Kernel) Wake(task Task)                { k.ready[task.Priority()].Put(task) }
func (k *Kernel) Channel(capacity int) *Channel { return &Channel{kernel: k, capacity: capacity} }

func (k *Kernel) next() Task {
	for i := range k.ready {
		if k.ready[i].used > 0 {
			return k.ready[i].Take()
		}
	}
	return nil
}

func (k *Kernel) Run() (switches int) {
	for task := k.next(); task != nil; task = k.next() {
		switches++
		steps := 0
		for steps < quantum && task.Step() {
			steps++
		}
		if steps == quantum {
			k.Wake(task)
		}
	}
	return switches
}

// A Round tells a Courier where its parcels come from and where they go.
type Round interface {
	Fetch(task Task) *Parcel
	Route(parcel *Parcel) *Channel
}

type Courier struct {
	urgency int
	round   Round
	held    *Parcel
}

func (c *Courier) Priority() int { return c.urgency }

func (c *Courier) Step() bool {
	if c.held == nil {
		c.held = c.round.Fetch(c)
		return c.held != nil
	}
	if !c.round.Route(c.held).Send(c, c.held) {
		return false
	}
	c.held = nil
	return true
}

type Source struct {
	output      *Channel
	count, made int
}

func (s *Source) Route(*Parcel) *Channel { return s.output }
func (s *Source) Fetch(Task) *Parcel {
	if s.made == s.count {
		return nil
	}
	s.made++
	return &Parcel{s.made, s.made * 7919 % 1000}
}

type Stamper struct {
	input, output *Channel
	stamp         int
}

func (s *Stamper) Route(*Parcel) *Channel { return s.output }
func (s *Stamper) Fetch(task Task) *Parcel {
	parcel := s.input.Receive(task)
	if parcel == nil {
		return nil
	}
	return &Parcel{parcel.serial, (parcel.load*31 + s.stamp) % 1000}
}

type Sorter struct{ input, light, heavy *Channel }

func (s *Sorter) Fetch(task Task) *Parcel { return s.input.Receive(task) }
func (s *Sorter) Route(parcel *Parcel) *Channel {
	if parcel.load < 600 {
		return s.light
	}
	return s.heavy
}

type Sink struct {
	input           *Channel
	serials, digest int
}

func (s *Sink) Priority() int { return 1 }
func (s *Sink) Step() bool {
	parcel := s.input.Receive(s)
	if parcel == nil {
		return false
	}
	s.serials += parcel.serial
	s.digest = (s.digest*33 + parcel.load) % 1_000_003
	return true
}

const sources, parcels = 4, 80_000

func main() {
	kernel := &Kernel{}
	start := func(urgency int, round Round) { kernel.Wake(&Courier{urgency: urgency, round: round}) }
	line := kernel.Channel(8)
	for i := 1; i <= sources; i++ {
		start(i%3, &Source{output: line, count: parcels})
	}
	for stage := 1; stage <= 8; stage++ {
		light, heavy, merged := kernel.Channel(stage), kernel.Channel(2), kernel.Channel(6)
		start(stage%3, &Sorter{line, light, heavy})
		start((stage+1)%3, &Stamper{light, merged, stage})
		start((stage+2)%3, &Stamper{heavy, merged, 2 * stage})
		line = merged
	}
	sink := &Sink{input: line}
	kernel.Wake(sink)
	switches := kernel.Run()
	fmt.Println(switches, sink.digest)
	if sink.serials != sources*parcels*(parcels+1)/2 {
		panic("parcels were lost")
	}
}
