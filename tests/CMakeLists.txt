pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)

# Test programs stand one folder down, as installed programs do, and so find the merge program.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(support STATIC ${support})
target_link_libraries(support PUBLIC worker coordinator PkgConfig::CUNIT)
target_compile_definitions(support PUBLIC SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.c)
foreach(suite ${suites})
  string(REGEX REPLACE "(.*)/(.*)_test.c" "\\1-\\2" name ${suite})
  add_executable(${name} ${suite})
  target_link_libraries(${name} PRIVATE support)
  add_dependencies(${name} ampelago-merge)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()

# Only clang has libFuzzer. Elsewhere the fuzzers are left unbuilt, and are there for the linter.
add_custom_target(fuzzers)
file(GLOB fuzzers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fuzz/*_fuzz.c)
foreach(fuzzer ${fuzzers})
  string(REGEX REPLACE "(.*)/(.*)_fuzz.c" "\\1-\\2" name ${fuzzer})
  add_executable(${name} EXCLUDE_FROM_ALL ${fuzzer} fuzz/seeds.c fuzz/readers.c)
  target_link_libraries(${name} PRIVATE cli)
  target_compile_definitions(${name} PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()

# Debian's Python packages are for its own interpreter, which need not be the first on the PATH.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
set(AMPELAGO_BENCHMARKS "${PROJECT_SOURCE_DIR}/../shared/benchmarks" CACHE PATH "Public benchmark files, if they are at hand")
string(COMPARE NOTEQUAL "${AMPELAGO_SANITIZE}" "" sanitized)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/e2e e2e/test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE "test_(.*).py" "e2e-\\1" name ${script})
  add_test(NAME ${name} COMMAND ${TEST_PYTHON} -B -m unittest -v ${script} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES TIMEOUT 400 SKIP_REGULAR_EXPRESSION "Ran 0 tests.*skipped" ENVIRONMENT
    "AMPELAGO_BUILD=${PROJECT_BINARY_DIR};AMPELAGO_SANITIZED=${sanitized};AMPELAGO_BENCHMARKS=${AMPELAGO_BENCHMARKS};TSAN_OPTIONS=halt_on_error=1 suppressions=${CMAKE_CURRENT_SOURCE_DIR}/tsan.supp")
endforeach()
set_tests_properties(e2e-solve e2e-service e2e-daemons e2e-large PROPERTIES LABELS threaded)
