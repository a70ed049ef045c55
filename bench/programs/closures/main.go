// Closures: pipelines of generic stages that push values to one another, made afresh each round.
package main

import "fmt"

type Flow[T any] func(emit func(T))

func Range(first, last int) Flow[int] {
	return func(emit func(int)) {
		for i := first; i <= last; i++ {
			emit(i)
		}
	}
}

func Map[A, B any](flow Flow[A], change func(A) B) Flow[B] {
	return func(emit func(B)) { flow(func(item A) { emit(change(item)) }) }
}

func Filter[T any](flow Flow[T], keep func(T) bool) Flow[T] {
	return func(emit func(T)) {
		flow(func(item T) {
			if keep(item) {
				emit(item)
			}
		})
	}
}

func FlatMap[A, B any](flow Flow[A], expand func(A) Flow[B]) Flow[B] {
	return func(emit func(B)) { flow(func(item A) { expand(item)(emit) }) }
}

func Fold[T, R any](flow Flow[T], result R, combine func(R, T) R) R {
	flow(func(item T) { result = combine(result, item) })
	return result
}

func multiples(n int) Flow[int] { return Map(Range(1, 20+n%40), func(k int) int { return k * n }) }

func main() {
	total := 0
	for round := 1; round <= 800; round++ {
		products := FlatMap(Range(round, round+999), multiples)
		chosen := Filter(products, func(n int) bool { return (n+round)%3 != 0 })
		squares := Map(chosen, func(n int) int { return n * n % 1009 })
		total = Fold(squares, total, func(sum, n int) int { return sum + n })
	}
	fmt.Println(total)
}
