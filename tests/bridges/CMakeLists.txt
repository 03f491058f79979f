if(NOT Python3_Interpreter_FOUND OR NOT PTLINK_BUILD_TOOL OR NOT PTLINK_BUILD_EXAMPLES)
  message(STATUS "Without Python 3.10, the tool and the examples, the bridges are not tested")
  return()
endif()
set(tool PTLINK_TOOL=$<TARGET_FILE:ptlink_tool>)

find_program(PTLINK_MBPOLL mbpoll DOC "For the test of the Modbus bridge")
if(PTLINK_MBPOLL AND TARGET modbus_bridge)
  ptlink_add_python_test(modbus modbus_test.py
    ${tool} PTLINK_MBPOLL=${PTLINK_MBPOLL} PTLINK_MODBUS_BRIDGE=$<TARGET_FILE:modbus_bridge>)
else()
  message(STATUS "Without libmodbus and mbpoll, the test of the Modbus bridge is left out")
endif()

find_program(PTLINK_MOSQUITTO mosquitto PATHS /usr/sbin DOC "For the test of the MQTT recipe")
find_program(PTLINK_MOSQUITTO_SUB mosquitto_sub DOC "For the test of the MQTT recipe")
if(PTLINK_MOSQUITTO AND PTLINK_MOSQUITTO_SUB)
  ptlink_add_python_test(mqtt mqtt_test.py ${tool} PTLINK_MOSQUITTO=${PTLINK_MOSQUITTO}
    PTLINK_MQTT_BRIDGE=${PROJECT_SOURCE_DIR}/examples/bridges/mqtt_bridge.sh)
else()
  message(STATUS "Without mosquitto and its clients, the test of the MQTT recipe is left out")
endif()
