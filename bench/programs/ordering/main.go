// Generic code with binary methods: one heap sort, used at two types.
package main

import "fmt"

type Ordered[T any] interface{ Precedes(other T) bool }

func sink[T Ordered[T]](items []T, at int) {
	item := items[at]
	for 2*at+1 < len(items) {
		child := 2*at + 1
		if child+1 < len(items) && items[child].Precedes(items[child+1]) {
			child++
		}
		if !item.Precedes(items[child]) {
			break
		}
		items[at] = items[child]
		at = child
	}
	items[at] = item
}

func Sort[T Ordered[T]](items []T) {
	for start := len(items)/2 - 1; start >= 0; start-- {
		sink(items, start)
	}
	for last := len(items) - 1; last > 0; last-- {
		items[0], items[last] = items[last], items[0]
		sink(items[:last], 0)
	}
}

func IsSorted[T Ordered[T]](items []T) bool {
	for i := 1; i < len(items); i++ {
		if items[i].Precedes(items[i-1]) {
			return false
		}
	}
	return true
}

type Fraction struct{ above, below int }

func (a Fraction) Precedes(b Fraction) bool { return a.above*b.below < b.above*a.below }

type Date struct{ year, month, day int }

func (a Date) Precedes(b Date) bool {
	if a.year != b.year {
		return a.year < b.year
	}
	if a.month != b.month {
		return a.month < b.month
	}
	return a.day < b.day
}

var seed = 1

func random(limit int) int {
	seed = seed * 48271 % 2147483647
	return seed % limit
}

func main() {
	const count = 10_000
	fractions, dates := make([]Fraction, count), make([]Date, count)
	total := 0
	for round := 0; round < 80; round++ {
		for i := 0; i < count; i++ {
			fractions[i] = Fraction{random(10_000), 1 + random(10_000)}
			dates[i] = Date{1900 + random(100), 1 + random(12), 1 + random(28)}
		}
		Sort(fractions)
		Sort(dates)
		if !IsSorted(fractions) || !IsSorted(dates) {
			panic("not sorted")
		}
		total += fractions[count/2].above + dates[count/2].day
	}
	fmt.Println(total)
}
