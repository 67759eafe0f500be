cmake_minimum_required(VERSION 3.16)
project(viager_cpp_examples CXX)

set(CMAKE_CXX_STANDARD 20)
find_package(viager 0.1 REQUIRED)

add_executable(admin admin.cpp)
target_link_libraries(admin PRIVATE viager::cxx)

add_executable(value-policies value_policies.cpp)
target_link_libraries(value-policies PRIVATE viager::cxx)
