# A Heatwarden site: what is installed, and where to read it. The manual's "Site file" page has more.
# Write quantities with metric or US units: "52 m" or "170 ft", "5 °C" or "41 °F".
version: 1

site:
  id: my-site # names this site in InfluxDB and MQTT
  name: My site
  timezone: UTC
  voltage: 230 V
  # units: us # messages and reports in feet and °F

poll: 2 s

# History is always kept on this machine. To copy it to InfluxDB as well:
# influx:
#   url: http://127.0.0.1:8086
#   database: heatwarden
#   token: ${INFLUX_TOKEN} # from the environment; or give username and password

# One bus for each gateway or serial port. "heatwarden scan" finds the units on it.
buses:
  panel: { tcp: 127.0.0.1:5020, timeout: 1 s } # your gateway's address; its port is usually 502
  # riser: { serial: /dev/ttyUSB0, baud: 9600, parity: none }

# A device has a ready-made profile, or lists its own points. "heatwarden probe" reads them all.
devices:
  meter: { bus: panel, unit: 1, profile: eastron-sdm630 }
  io:
    bus: panel
    unit: 2
    points: # addresses count from zero
      t1: { table: input, address: 0, type: int16, scale: 0.1, unit: °C, invalid: [0x8000] }
      call1: { table: discrete, address: 0 }

# Describe what was installed. Heatwarden works out what each circuit should draw.
circuits:
  garage-water:
    name: Garage cold water
    # Or frost-heave, doorway-floor, door-frame, drain-line, hot-water, roof-gutter, snow-melt.
    application: pipe-frost
    cable: { type: ECflex 18T, length: 52 m }
    breaker: 10 A
    pipe:
      size: DN40
      length: 50 m
      material: metal
      insulation: { thickness: 30 mm, conductivity: 0.04 }
      valves: 2
    setpoint: 5 °C
    minAmbient: -20 °C
    points: # each is optional; the dashboard shows which faults they reveal
      current: meter.current-l1
      voltage: meter.voltage-l1
      temperature: io.t1
      demand: io.call1 # a contact that closes when the thermostat calls for heat

# Without a channel, alarms only show on the dashboard. "heatwarden notify-test" tries each one.
# notifications:
#   channels:
#     duty: { type: webhook, url: "${ALARM_WEBHOOK_URL}" }
