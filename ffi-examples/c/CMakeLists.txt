cmake_minimum_required(VERSION 3.16)
project(viager_c_examples C)

find_package(viager 0.1 REQUIRED)
find_package(Threads REQUIRED)

add_executable(quote quote.c)
target_link_libraries(quote PRIVATE viager::viager)

add_executable(batch batch.c)
target_link_libraries(batch PRIVATE viager::static Threads::Threads)

add_executable(closing closing.c)
target_link_libraries(closing PRIVATE viager::viager)
