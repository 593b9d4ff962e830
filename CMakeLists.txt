cmake_minimum_required(VERSION 3.20)
project(Ampelago VERSION 0.1.0 LANGUAGES C)

include(CTest)
include(GNUInstallDirs)
include(cmake/embed.cmake)

option(AMPELAGO_WERROR "Treat warnings as errors" OFF)
set(AMPELAGO_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Without contraction, a route's value does not depend on whether the processor fuses multiply and add.
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation> -Wno-missing-field-initializers
                    -ffp-contract=off -fno-math-errno -fno-trapping-math -fopenmp-simd)
add_compile_definitions(_GNU_SOURCE AMPELAGO_VERSION="${PROJECT_VERSION}")
add_link_options(LINKER:--as-needed)
include_directories(${PROJECT_SOURCE_DIR})
if(AMPELAGO_WERROR)
  add_compile_options(-Werror)
endif()
if(AMPELAGO_SANITIZE)
  add_compile_options(-fsanitize=${AMPELAGO_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1)
  # An empty array is NULL, and ends at NULL + 0. Clang reports that; GCC checks pointer arithmetic without doing so.
  add_compile_options($<$<C_COMPILER_ID:Clang>:-fno-sanitize=pointer-overflow>)
  # The checks keep the insertion filter's loop from being vectorised.
  add_compile_options($<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
  add_link_options(-fsanitize=${AMPELAGO_SANITIZE})
endif()

include(CheckIPOSupported)
check_ipo_supported(RESULT optimises_links)
if(optimises_links AND CMAKE_BUILD_TYPE STREQUAL Release)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc clp)
pkg_check_modules(HTTP REQUIRED IMPORTED_TARGET libmicrohttpd)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(YAJL REQUIRED IMPORTED_TARGET yajl)
pkg_check_modules(ZMQ REQUIRED IMPORTED_TARGET libzmq)
pkg_search_module(MSGPACK REQUIRED IMPORTED_TARGET msgpack-c msgpack)
find_library(CSV_LIBRARY csv REQUIRED)

# The build tree is laid out as an installation is, since the programs find the merge program by a relative path.
set(MERGE_FOLDER libexec/ampelago)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# A library of every source under a folder, but for its programs' main files.
function(add_folder_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${folder} STATIC ${sources})
  target_link_libraries(${folder} PUBLIC ${ARGN})
endfunction()

add_folder_library(common PkgConfig::YAJL PkgConfig::XXHASH PkgConfig::INIH PkgConfig::SYSTEMD PkgConfig::UCHARDET
                   ${CSV_LIBRARY} Threads::Threads m)
add_folder_library(proto common PkgConfig::ZMQ PkgConfig::MSGPACK)
embed_files(common common/report/markup.h PAGE NAME common/report/pages/*.js common/report/pages/*.css)
embed_files(proto proto/strategy.h BUILT_IN NAME_WE proto/strategies/*.json)
add_folder_library(worker proto)
add_folder_library(coordinator proto PkgConfig::SQLITE PkgConfig::HTTP)
add_folder_library(cli worker coordinator)
target_compile_definitions(coordinator PRIVATE MERGE_PROGRAM="../${MERGE_FOLDER}/ampelago-merge")

add_executable(ampelago cli/main.c)
add_executable(ampelago-coordinator coordinator/main.c)
add_executable(ampelago-worker worker/main.c)
add_executable(ampelago-merge coordinator/cooperation/merge/main.c)
target_link_libraries(ampelago PRIVATE cli)
target_link_libraries(ampelago-coordinator PRIVATE coordinator)
target_link_libraries(ampelago-worker PRIVATE worker)
target_link_libraries(ampelago-merge PRIVATE coordinator PkgConfig::CBC)
set_target_properties(ampelago-merge PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${MERGE_FOLDER})
add_dependencies(ampelago ampelago-merge)
add_dependencies(ampelago-coordinator ampelago-merge)

install(TARGETS ampelago ampelago-coordinator ampelago-worker DESTINATION bin)
install(TARGETS ampelago-merge DESTINATION ${MERGE_FOLDER})
install(DIRECTORY schema examples proto/strategies DESTINATION ${CMAKE_INSTALL_DATADIR}/ampelago)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/ampelago)
install(FILES proto/README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/ampelago RENAME protocol.md)
add_subdirectory(systemd)
add_subdirectory(packaging)

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
