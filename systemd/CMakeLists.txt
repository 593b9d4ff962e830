# The units name the programs by their full path, which is known only once `cmake --install` has its prefix.
foreach(unit ampelago-coordinator.service ampelago-worker.service)
  install(CODE "
    get_filename_component(PREFIX \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
    configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/${unit}.in\" \"${CMAKE_CURRENT_BINARY_DIR}/${unit}\" @ONLY)")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${unit} DESTINATION lib/systemd/system)
endforeach()
install(FILES ampelago.sysusers DESTINATION lib/sysusers.d RENAME ampelago.conf)
