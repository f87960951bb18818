cmake_minimum_required(VERSION 3.20)
project(pci9111_native_tests CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(SANITIZE "address,undefined" CACHE STRING "The value of -fsanitize")

find_package(GTest REQUIRED)
find_package(Threads REQUIRED)

# Sources are found by pattern. The binding needs Node, so Jest tests it instead.
cmake_path(SET NATIVE NORMALIZE "${PROJECT_SOURCE_DIR}/../../native")
file(GLOB_RECURSE LAYER CONFIGURE_DEPENDS "${NATIVE}/*.cpp")
list(FILTER LAYER EXCLUDE REGEX "/native/(binding|build|service|platform/windows)/")
file(GLOB_RECURSE TESTS CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/*.cpp")

add_compile_options(-g1 -Wall -Wextra -Werror -Wno-missing-field-initializers
  -fsanitize=${SANITIZE} -fno-sanitize-recover=all)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=${SANITIZE})

add_library(layer STATIC ${LAYER})
target_include_directories(layer PUBLIC "${NATIVE}")
target_compile_options(layer PRIVATE -O1)

cmake_path(SET TEST_ROOT NORMALIZE "${PROJECT_SOURCE_DIR}/..")
file(GLOB_RECURSE STAND_IN CONFIGURE_DEPENDS "${TEST_ROOT}/dask/stand-in/*.cpp")
list(FILTER STAND_IN EXCLUDE REGEX "/stand-in/(loaded|windows)/")
add_library(stand_in STATIC ${STAND_IN})
set_target_properties(stand_in PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(stand_in PUBLIC "${TEST_ROOT}")
target_link_libraries(stand_in PUBLIC layer)
target_compile_options(stand_in PRIVATE -O1)

add_executable(native_tests ${TESTS})
target_include_directories(native_tests PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(native_tests PRIVATE stand_in layer GTest::gtest_main Threads::Threads)
target_precompile_headers(native_tests PRIVATE <gtest/gtest.h>)
