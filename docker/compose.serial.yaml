# Adds an RS-485 adapter, which the site file names as /dev/ttyUSB0:
#   docker compose -f compose.yaml -f compose.serial.yaml up -d
# Docker binds the device at start, so restart the container after the adapter was unplugged.
services:
  heatwarden:
    devices: ['${SERIAL_DEVICE:?set it in docker/.env}:/dev/ttyUSB0']
    group_add: ['${SERIAL_GROUP_ID:-20}']
