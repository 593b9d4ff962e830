# Runs during `cmake --install`, since the units name paths, and only then is the prefix known.
get_filename_component(PREFIX "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
get_filename_component(CONFIG "${SYSCONFDIR}/ampelago" ABSOLUTE BASE_DIR "${PREFIX}")
file(READ "${CMAKE_CURRENT_LIST_DIR}/sandbox.conf" SANDBOX)

function(install_filled name folder)
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${name}.in" "${SCRATCH}/${name}" @ONLY)
  file(INSTALL "${SCRATCH}/${name}" DESTINATION "${folder}")
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endfunction()

foreach(unit ampelago-coordinator.service ampelago-worker@.service)
  install_filled(${unit} "${PREFIX}/lib/systemd/system")
endforeach()
foreach(name coordinator.conf worker.conf)
  if(NOT EXISTS "$ENV{DESTDIR}${CONFIG}/${name}")
    install_filled(${name} "${CONFIG}")
  endif()
endforeach()
