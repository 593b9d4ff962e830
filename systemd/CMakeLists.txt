install(CODE "set(SCRATCH \"${CMAKE_CURRENT_BINARY_DIR}\")")
install(SCRIPT install.cmake)
install(FILES ampelago-pool.target DESTINATION lib/systemd/system)
install(FILES ampelago.sysusers DESTINATION lib/sysusers.d RENAME ampelago.conf)
