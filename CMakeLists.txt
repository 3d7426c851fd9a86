cmake_minimum_required(VERSION 3.16)

file(STRINGS cro_py/__init__.py version_line REGEX "^__version__")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(cro VERSION ${version} LANGUAGES C)

include(CheckCCompilerFlag)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(builds double_32 double_64 float_32 float_64 quad_32 quad_64)
list(TRANSFORM builds REPLACE ".+" "csrc/builds/\\0.c")
add_library(cro_objects OBJECT ${builds})
target_include_directories(cro_objects PRIVATE include csrc)
set_target_properties(cro_objects PROPERTIES
  C_STANDARD 11 C_EXTENSIONS OFF C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
if(NOT MSVC)
  # Fused multiply-adds would make the bits of a result depend on the CPU.
  target_compile_options(cro_objects PRIVATE -ffp-contract=off -fno-math-errno)
  file(STRINGS csrc/builds/optional_flags.txt optional_flags)
  foreach(flag IN LISTS optional_flags)
    string(MAKE_C_IDENTIFIER "CRO_ACCEPTS${flag}" accepted)
    check_c_compiler_flag("${flag}" ${accepted})
    if(${accepted})
      target_compile_options(cro_objects PRIVATE "${flag}")
    endif()
  endforeach()
endif()

add_library(cro SHARED $<TARGET_OBJECTS:cro_objects>)
add_library(cro_static STATIC $<TARGET_OBJECTS:cro_objects>)
set_target_properties(cro PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(NOT MSVC)
  set_target_properties(cro_static PROPERTIES OUTPUT_NAME cro)
  set(system_libraries m $<$<NOT:$<PLATFORM_ID:Windows>>:pthread>)
  target_link_libraries(cro PRIVATE ${system_libraries})
  target_link_libraries(cro_static INTERFACE ${system_libraries})
endif()
foreach(target cro cro_static)
  add_library(cro::${target} ALIAS ${target})
  target_include_directories(${target} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cro)
install(TARGETS cro cro_static EXPORT cro)
install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT cro NAMESPACE cro:: FILE croConfig.cmake DESTINATION ${config_dir})
# Every release keeps the interfaces of the earlier ones.
write_basic_package_version_file(croConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/croConfigVersion.cmake DESTINATION ${config_dir})

# Relative to its own place, so that it stays right under any prefix.
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/cro.pc.in cro.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cro.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
