// The standard stable sort on a million structs, with scattered keys.
package main

import (
	"fmt"
	"sort"
)

type Item struct{ key, serial int }
type ByKey []Item

func (items ByKey) Len() int           { return len(items) }
func (items ByKey) Less(i, j int) bool { return items[i].key < items[j].key }
func (items ByKey) Swap(i, j int)      { items[i], items[j] = items[j], items[i] }

const count = 1_000_000

func scattered(i int) int { return (i * i % 2147483647) * 48271 % 2147483647 % count }

// Sorts, checks order and stability, and gives the serial of the median.
func exercise(key func(int) int) int {
	items := make(ByKey, count)
	for i := range items {
		items[i] = Item{key(i), i}
	}
	sort.Stable(items)
	for i := 1; i < count; i++ {
		if a, b := items[i-1], items[i]; a.key > b.key || a.key == b.key && a.serial > b.serial {
			panic("not sorted")
		}
	}
	return items[count/2].serial
}

func main() { fmt.Println(exercise(scattered)) }
