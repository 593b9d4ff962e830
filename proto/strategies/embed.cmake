# Turns the strategy files in this folder into a source of the proto library, so that the programs need no data files.
file(GLOB strategy_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${strategy_files})
foreach(path ${strategy_files})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped ${hex})
  string(APPEND strategy_names "\"${name}\", ")
  string(APPEND strategy_texts "    \"${escaped}\",\n")
endforeach()
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/built_in_strategies.c CONTENT "#include \"proto/strategy.h\"
const char *const BUILT_IN_NAMES[] = {${strategy_names}0};
const char *const BUILT_IN_TEXTS[] = {\n${strategy_texts}    0};\n")
target_sources(proto PRIVATE ${PROJECT_BINARY_DIR}/built_in_strategies.c)
install(FILES ${strategy_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/ampelago/strategies)
