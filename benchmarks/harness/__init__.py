"""What the benchmarks and the tests share: a browser, a server on loopback and a light visitor."""
