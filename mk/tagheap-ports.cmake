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

  # The drop-ins have the library inside them, and take only its headers and settings.
  foreach(pair "malloc;tagheap_malloc.c" "heap;heap_tagheap.c")
    list(GET pair 0 port)
    list(GET pair 1 file)
    add_library(tagheap::${port} INTERFACE IMPORTED GLOBAL)
    target_sources(tagheap::${port} INTERFACE "${sources}/${file}")
    target_include_directories(tagheap::${port} INTERFACE "${headers}"
      $<TARGET_PROPERTY:tagheap::tagheap,INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_definitions(tagheap::${port} INTERFACE
      $<TARGET_PROPERTY:tagheap::tagheap,INTERFACE_COMPILE_DEFINITIONS>)
  endforeach()
endfunction()
