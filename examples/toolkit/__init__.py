"""What the examples, the demo and the benchmarks share: meshes, motions and pictures."""
