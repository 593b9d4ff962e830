# The manual pages take their options from the programs' own help.
foreach(page ampelago.1 ampelago-coordinator.8 ampelago-worker.8)
  string(REGEX MATCH "(.*)\\.(.)" page ${page})
  add_custom_command(OUTPUT ${page} VERBATIM DEPENDS ${CMAKE_MATCH_1} man/${page}.in man/fill
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/man/fill $<TARGET_FILE:${CMAKE_MATCH_1}> ${CMAKE_CURRENT_SOURCE_DIR}/man/${page}.in ${page})
  list(APPEND pages ${page})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${CMAKE_MATCH_2})
endforeach()
add_custom_target(manual ALL DEPENDS ${pages})

foreach(program ampelago ampelago-coordinator ampelago-worker)
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
endforeach()

install(PROGRAMS ampelago.sbatch DESTINATION ${CMAKE_INSTALL_DATADIR}/ampelago)
