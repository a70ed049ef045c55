// The standard hash map with a million scattered integer keys.
package main

import "fmt"

const count = 1_000_000

// Squares differ modulo a prime, up to half of it.
func scattered(i int) int { return (i * i % 2147483647) * 48271 % 2147483647 }

// Adds every key, looks for each and for as many that are absent, and removes half.
func exercise(key func(int) int) (total int) {
	table := map[int]int{}
	for i := 1; i <= count; i++ {
		table[key(i)] = i
	}
	for i := 1; i <= 2*count; i++ {
		total += table[key(i)]
	}
	for i := 1; i <= count; i += 2 {
		delete(table, key(i))
	}
	if total != count*(count+1)/2 || len(table) != count/2 {
		panic("keys were lost")
	}
	return total
}

func main() { fmt.Println(exercise(scattered)) }
