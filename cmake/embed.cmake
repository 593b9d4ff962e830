# Makes files part of a library, so that the programs need no data files. `header` declares the two lists that this
# defines: PREFIX_NAMES, of each file's name as `name_part` says (NAME or NAME_WE), and PREFIX_TEXTS.
function(embed_files library header prefix name_part)
  file(GLOB paths CONFIGURE_DEPENDS ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  foreach(path ${paths})
    get_filename_component(name ${path} ${name_part})
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped ${hex})
    string(APPEND names "\"${name}\", ")
    string(APPEND texts "    \"${escaped}\",\n")
  endforeach()
  set(source ${PROJECT_BINARY_DIR}/embedded_in_${library}.c)
  file(GENERATE OUTPUT ${source} CONTENT "#include \"${header}\"
const char *const ${prefix}_NAMES[] = {${names}0};
const char *const ${prefix}_TEXTS[] = {\n${texts}    0};\n")
  target_sources(${library} PRIVATE ${source})
endfunction()
