// The standard hash map with a million keys, in patterns that defeat weak hashes.
package main

import "fmt"

const count = 1_000_000

func ascending(i int) int { return i }
func highBits(i int) int  { return i << 32 }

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

func main() { fmt.Println(exercise(ascending) + exercise(highBits)) }
