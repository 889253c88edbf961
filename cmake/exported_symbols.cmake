# The library's exports, as a version script. It matches mangled names, since a demangled one may
# start with its return type.

function(normpack_mangle name result)
  string(LENGTH "${name}" length)
  set(${result} "${length}${name}" PARENT_SCOPE)
endfunction()

# Its type information, constructors, destructor and operators.
macro(normpack_export_class class)
  list(APPEND patterns "_ZT[ISV]N8normpack${class}E" "_ZN8normpack${class}[CDa-z]*"
    "_ZNK8normpack${class}[a-z]*" "_ZThn*_N8normpack${class}D*")
endmacro()

# Every overload, but no instance of a template, which may be for a private type.
macro(normpack_export_function class name)
  normpack_mangle(${name} function)
  foreach(prefix IN ITEMS _ZN _ZNK _ZThn*_N _ZThn*_NK)
    list(APPEND patterns "${prefix}8normpack${class}${function}[BE]*")
  endforeach()
endmacro()

# normpack_export_only(TARGET HEADER...) hides all but the classes and functions that those declare.
function(normpack_export_only target)
  set(patterns "")
  set(outer "") # the classes that a line is in
  set(inner "")
  foreach(header IN LISTS ARGN)
    file(READ "${header}" text)
    string(REGEX REPLACE "//[^\n]*|\\[\\[[^]]*\\]\\]|[][;\\]" "" text "${text}")
    string(REPLACE "\n" ";" lines "${text}")
    foreach(line IN LISTS lines)
      if(line MATCHES "^(class|struct) ([A-Za-z0-9]+) [f:{]")
        normpack_mangle(${CMAKE_MATCH_2} outer)
        normpack_export_class(${outer})
      elseif(line MATCHES "^  (class|struct) ([A-Za-z0-9]+) [f:{]")
        normpack_mangle(${CMAKE_MATCH_2} inner)
        normpack_export_class(${outer}${inner})
      else()
        string(REGEX MATCHALL "[A-Za-z0-9_]+\\(" calls "${line}")
        string(REPLACE "(" "" names "${calls}")
        foreach(name IN LISTS names)
          normpack_export_function("${outer}${inner}" ${name})
        endforeach()
      endif()
      if(line MATCHES "^}|^(class|struct) .*}")
        set(outer "")
      elseif(line MATCHES "^  }|^  (class|struct) .*}")
        set(inner "")
      endif()
    endforeach()
  endforeach()

  list(REMOVE_DUPLICATES patterns)
  list(JOIN patterns ";\n    " exported)
  set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
  file(CONFIGURE OUTPUT "${script}" CONTENT "{\n  global:\n    @exported@;\n  local: *;\n};\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script}")
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${script}")
endfunction()
