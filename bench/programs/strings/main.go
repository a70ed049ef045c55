// Strings: records are written with a builder, split up again, and rewritten as markup.
package main

import (
	"fmt"
	"strconv"
	"strings"
)

var seed = 1

func random(limit int) int {
	seed = seed * 48271 % 2147483647
	return seed % limit
}

var goods = []string{"nuts & bolts", "rope", "lamp oil", "salt & pepper", "canvas", "tar"}

func writeTable(rows int) string {
	var table strings.Builder
	for row := 0; row < rows; row++ {
		if row > 0 {
			table.WriteString("\n")
		}
		table.WriteString(strconv.Itoa(random(100_000)))
		table.WriteString(", ")
		table.WriteString(goods[random(len(goods))])
		table.WriteString(" ,shelf ")
		table.WriteString(strconv.Itoa(random(50)))
	}
	return table.String()
}

func markUp(table string) string {
	var page strings.Builder
	for _, line := range strings.Split(table, "\n") {
		cells := strings.Split(line, ",")
		for i, cell := range cells {
			cells[i] = strings.ReplaceAll(strings.TrimSpace(cell), "&", "&amp;")
		}
		if strings.HasSuffix(line, "7") {
			cells[1] = strings.ToUpper(cells[1])
		}
		page.WriteString("<tr><td>" + strings.Join(cells, "</td><td>") + "</td></tr>\n")
	}
	return page.String()
}

func main() {
	digest := 0
	for round := 0; round < 800; round++ {
		page := markUp(writeTable(1000))
		if strings.Count(page, "<td>") != 3000 {
			panic("cells were lost")
		}
		digest = (digest*31 + len(page) + int(page[len(page)/2])) % 1_000_003
	}
	fmt.Println(digest)
}
