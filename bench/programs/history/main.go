// Long-lived allocation: a persistent search tree, of which every tenth version is kept.
package main

import "fmt"

type Node struct {
	key         int
	left, right *Node
	size        int
}

func (n *Node) Adding(key int) *Node {
	switch {
	case n == nil:
		return &Node{key, nil, nil, 1}
	case key < n.key:
		return &Node{n.key, n.left.Adding(key), n.right, n.size + 1}
	}
	return &Node{n.key, n.left, n.right.Adding(key), n.size + 1}
}

// Rank tells how many keys are less than this one.
func (n *Node) Rank(key int) int {
	switch {
	case n == nil:
		return 0
	case key <= n.key:
		return n.left.Rank(key)
	case n.right == nil:
		return n.size
	}
	return n.size - n.right.size + n.right.Rank(key)
}

var seed = 1

func random(limit int) int {
	seed = seed * 48271 % 2147483647
	return seed % limit
}

func main() {
	versions := make([]*Node, 15_000)
	var latest *Node
	for i := range versions {
		for step := 0; step < 10; step++ {
			latest = latest.Adding(random(1_000_000))
		}
		versions[i] = latest
	}
	total := 0
	for i, version := range versions {
		if version.size != 10*(i+1) {
			panic("wrong size")
		}
		total += version.Rank(random(1_000_000))
	}
	fmt.Println(total)
}
