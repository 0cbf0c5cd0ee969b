# Built with the tests, so that it keeps compiling, but run only by scripts/benchmark.
find_package(benchmark REQUIRED)
find_package(hwy REQUIRED)
add_executable(kernel_benchmark kernel_benchmark.cpp)
target_link_libraries(kernel_benchmark PRIVATE RBFMesh::Numerics benchmark::benchmark hwy::hwy)
target_compile_options(kernel_benchmark PRIVATE -fno-math-errno)
rbfmesh_warnings(kernel_benchmark)
