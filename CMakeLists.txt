# The library alone, for FetchContent or add_subdirectory. Link to tagheap::tagheap.
cmake_minimum_required(VERSION 3.14)
project(tagheap LANGUAGES C)

# Creating the cache entry would discard a value that the parent project has set.
if(NOT DEFINED TAGHEAP_ALIGNMENT)
  set(TAGHEAP_ALIGNMENT "" CACHE STRING "8 or 16; empty for the platform's own")
endif()
if(NOT "${TAGHEAP_ALIGNMENT}" MATCHES "^(8|16|)$")
  message(FATAL_ERROR "TAGHEAP_ALIGNMENT must be 8 or 16, not '${TAGHEAP_ALIGNMENT}'")
endif()

add_library(tagheap src/tagheap.c)
add_library(tagheap::tagheap ALIAS tagheap)
target_include_directories(tagheap PUBLIC src)
target_compile_features(tagheap PRIVATE c_std_11)
if(TAGHEAP_ALIGNMENT)
  target_compile_definitions(tagheap PUBLIC TAGHEAP_ALIGNMENT=${TAGHEAP_ALIGNMENT})
endif()
