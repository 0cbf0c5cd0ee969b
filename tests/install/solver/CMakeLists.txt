# A program outside the project that links the installed Core. docs/installing.md points here.
cmake_minimum_required(VERSION 3.18)
project(Solver LANGUAGES CXX)

find_package(RBFMesh 0.1 REQUIRED)
add_executable(solver solver.cpp)
target_link_libraries(solver PRIVATE RBFMesh::Core)

add_executable(released released.cpp)
target_link_libraries(released PRIVATE RBFMesh::Core)
