name: Bender ISOMETER isoCHA425HV, isoBAT425, isoHV525 and isoGEN523
source: From Bender's ISOMETER documentation and an open-source driver. Not tried on hardware.
notes:
  - These monitors are made for unearthed (IT) systems.
  - 'Factory link of the isoCHA425HV: 19200 baud, 8E1, unit 3.'
  - While the monitor tests itself, or reports a lead or device fault, there is no value.
points:
  insulation-resistance:
    table: holding
    address: 1000
    type: float32
    unit: Ω
    status:
      - { address: 1003, is: [101, 102], means: sensor-open } # system lead, earth lead
      - { address: 1003, is: [115, 1021, 1022, 1023], means: no-value }
      - { address: 1002, mask: 0x0700, is: 0x0200, means: no-value } # device error
      - { address: 1002, mask: 0xC000, is: [0x4000, 0x8000], means: no-value } # a test is running
      - { address: 1002, mask: 0x00C0, is: 0x00C0, means: no-value }
      - { address: 1002, mask: 0x00C0, is: 0x0040, means: below }
      - { address: 1002, mask: 0x00C0, is: 0x0080, means: above }
  voltage:
    table: holding
    address: 1008
    type: float32
    unit: V
    status:
      - { address: 1011, is: [115, 1021, 1022, 1023], means: no-value }
      - { address: 1010, mask: 0x00C0, is: 0x00C0, means: no-value }
      - { address: 1010, mask: 0x00C0, is: 0x0040, means: below }
      - { address: 1010, mask: 0x00C0, is: 0x0080, means: above }
