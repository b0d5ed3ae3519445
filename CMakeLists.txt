# For FetchContent, add_subdirectory, or an install. Link to tagheap::tagheap, to a drop-in
# (tagheap::malloc, or tagheap::heap for FreeRTOS), or to one of the ports over the library:
# tagheap::libc, tagheap::freertos, tagheap::regions, tagheap::recorder.
cmake_minimum_required(VERSION 3.14)
project(tagheap LANGUAGES C)

# Creating a cache entry would discard a value that the parent project has set.
if(NOT DEFINED TAGHEAP_ALIGNMENT)
  set(TAGHEAP_ALIGNMENT "" CACHE STRING "8 or 16; empty for the platform's own")
endif()
if(NOT DEFINED TAGHEAP_ONLY_POLICY)
  set(TAGHEAP_ONLY_POLICY "" CACHE STRING "Such as TAGHEAP_BOUNDED_FIT; empty for all")
endif()
if(NOT "${TAGHEAP_ALIGNMENT}" MATCHES "^(8|16|)$")
  message(FATAL_ERROR "TAGHEAP_ALIGNMENT must be 8 or 16, not '${TAGHEAP_ALIGNMENT}'")
endif()

add_library(tagheap src/tagheap.c)
add_library(tagheap::tagheap ALIAS tagheap)
target_include_directories(tagheap PUBLIC src)
target_compile_features(tagheap PRIVATE c_std_11)
foreach(setting TAGHEAP_ALIGNMENT TAGHEAP_ONLY_POLICY)
  if(NOT "${${setting}}" STREQUAL "")
    target_compile_definitions(tagheap PUBLIC ${setting}=${${setting}})
  endif()
endforeach()

include(mk/tagheap-ports.cmake)
tagheap_add_ports("${CMAKE_CURRENT_SOURCE_DIR}/ports" "${CMAKE_CURRENT_SOURCE_DIR}/ports")

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR AND NOT BUILD_SHARED_LIBS)
  file(STRINGS src/tagheap.h VERSION REGEX "define TAGHEAP_VERSION")
  string(REGEX MATCH "[0-9.]+" VERSION "${VERSION}")
  set(ALIGNMENT "${TAGHEAP_ALIGNMENT}")
  set(ONLY_POLICY "${TAGHEAP_ONLY_POLICY}")
  foreach(file tagheap-config.cmake tagheap-config-version.cmake)
    configure_file(mk/${file}.in ${file} @ONLY)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${file}" DESTINATION lib/cmake/tagheap)
  endforeach()
  install(FILES mk/tagheap-ports.cmake DESTINATION lib/cmake/tagheap)
  install(TARGETS tagheap ARCHIVE DESTINATION lib)
  install(FILES src/tagheap.h DESTINATION include)
  file(GLOB PORT_HEADERS ports/*.h)
  install(FILES ${PORT_HEADERS} DESTINATION include)
  # The ports are not joined into single files here, so their parts and the library's go beside them.
  install(DIRECTORY ports/ DESTINATION share/tagheap)
  install(DIRECTORY src/ DESTINATION share/tagheap/base PATTERN tagheap.c EXCLUDE)
endif()
