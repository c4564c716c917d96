// Package bench measures the product on a large synthetic log. It holds only benchmarks:
//
//	go test ./bench -bench . -events 1000000
package bench
