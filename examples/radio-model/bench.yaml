# Two model radios, with crystals 50 ppm apart. README.md says how to build them.
# Es/N0 is 3 dB forward, and 23 dB on the feedback link.
forward:
  medium: radio
  carrier_hz: 2.4 GHz
  level_db: -14
  tx: {device: "driver=model,serial=A,ppm=25", gain_db: 40}
  rx: {device: "driver=model,serial=B,ppm=-25", gain_db: 30}
feedback:
  medium: radio
  carrier_hz: 2.45 GHz
  level_db: -14
  tx: {device: "driver=model,serial=B,ppm=-25", gain_db: 60}
  rx: {device: "driver=model,serial=A,ppm=25", gain_db: 30}
