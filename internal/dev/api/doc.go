// Package api has no code, only tests that check rules for the module as a whole:
//   - The exported API, which api.txt lists, only grows (api_test.go).
//   - Each package imports only from lower layers, and package match depends on no other module than
//     golang.org/x/sys (imports_test.go).
//   - The library calls no function that changes the state of the whole process (host_test.go).
package api
