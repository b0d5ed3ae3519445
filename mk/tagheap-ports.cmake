# The ports, as sources that are compiled with the target that links to them. So they see its
# FreeRTOSConfig.h, and its malloc is sure to come before the C library's.
function(tagheap_add_ports sources headers)
  add_library(tagheap::regions INTERFACE IMPORTED GLOBAL)
  target_sources(tagheap::regions INTERFACE "${sources}/tagheap_regions.c")
  target_include_directories(tagheap::regions INTERFACE "${headers}")
  target_link_libraries(tagheap::regions INTERFACE tagheap::tagheap)
  foreach(port libc freertos recorder)
    add_library(tagheap::${port} INTERFACE IMPORTED GLOBAL)
    target_sources(tagheap::${port} INTERFACE "${sources}/tagheap_${port}.c")
    target_link_libraries(tagheap::${port} INTERFACE tagheap::regions)
  endforeach()
endfunction()
