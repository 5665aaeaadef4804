name: Dold RN 5893 insulation monitor
source: From the code and documentation of one open-source driver. Not tried on hardware.
notes:
  - It is made for unearthed DC charging systems, and measures up to 2 MΩ.
points:
  insulation-resistance:
    table: input
    address: 2000
    scale: 100
    unit: Ω
    status:
      - { address: 0, isNot: 0, means: no-value } # a fault code
      - { address: 1, isNot: [1, 6, 7], means: no-value } # measuring: normal, alarm, pre-alarm
      - { address: 2000, is: 0xFFFF, means: above, value: 2000000 }
  error-code: { table: input, address: 0 }
