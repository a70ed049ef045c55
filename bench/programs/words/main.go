// Hash maps with string keys and struct values: which words follow which in a made-up text.
package main

import "fmt"

type Word struct {
	uses      int
	followers map[string]int
}

func (w *Word) Note(follower string) {
	w.uses++
	w.followers[follower]++
}

var seed = 1

func random(limit int) int {
	seed = seed * 48271 % 2147483647
	return seed % limit
}

var syllables = [...]string{"ba", "ce", "di", "fo", "gu", "han", "jel", "kim", "lor", "mus"}

const length = 2_000_000

func spell(number int) string {
	if number < 10 {
		return syllables[number]
	}
	return spell(number/10) + syllables[number%10]
}

func main() {
	words := map[string]*Word{}
	previous := ""
	for i := 0; i < length; i++ {
		word := spell(random(1 + random(1+random(1000))))
		entry := words[previous]
		if entry == nil {
			entry = &Word{followers: map[string]int{}}
			words[previous] = entry
		}
		entry.Note(word)
		previous = word
	}
	uses, pairs := 0, 0
	for _, word := range words {
		uses += word.uses
		pairs += len(word.followers)
	}
	fmt.Println(len(words), pairs)
	if uses != length {
		panic("words were lost")
	}
}
