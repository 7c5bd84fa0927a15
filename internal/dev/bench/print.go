package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

func printHeading(cells ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(cells, " | "), strings.Repeat(" --- |", len(cells)))
}

func printRow(name string, values ...float64) {
	cells := []string{name}
	for _, v := range values {
		decimals := 2
		if v >= 100 {
			decimals = 0
		} else if v >= 3 {
			decimals = 1
		}
		cells = append(cells, strconv.FormatFloat(v, 'f', decimals, 64))
	}
	fmt.Printf("| %s |\n", strings.Join(cells, " | "))
}

func headingOf(title string, columns []int, last ...string) {
	cells := []string{title}
	for _, n := range columns {
		cells = append(cells, strconv.Itoa(n))
	}
	printHeading(append(cells, last...)...)
}

// printWithMean prints a row of values, followed by their geometric mean.
func printWithMean(name string, values []float64) {
	printRow(name, append(slices.Clone(values), stat.GeometricMean(values, nil))...)
}

// cells has the seconds of each contender, for each column.
type cells [][]float64

func (c cells) row(value func(seconds []float64) float64) []float64 {
	values := make([]float64, len(c))
	for i, seconds := range c {
		values[i] = value(seconds)
	}
	return values
}

// ratio returns, for each column, the time of contender over divided by that of contender under.
func (c cells) ratio(over, under int) []float64 {
	return c.row(func(seconds []float64) float64 { return seconds[over] / seconds[under] })
}
