# The radios of bench.yaml, taking turns on one carrier.
# While a radio sends, it hears only itself, loudly enough to clip.
stream:
  duplex: time
forward:
  medium: radio
  carrier_hz: 2.4 GHz
  level_db: -14
  tx: {device: "driver=model,serial=A,ppm=25,leak_db=-50", gain_db: 40}
  rx: {device: "driver=model,serial=B,ppm=-25,leak_db=-50", gain_db: 30}
feedback:
  medium: radio
  carrier_hz: 2.4 GHz
  level_db: -14
  tx: {device: "driver=model,serial=B,ppm=-25,leak_db=-50", gain_db: 60}
  rx: {device: "driver=model,serial=A,ppm=25,leak_db=-50", gain_db: 30}
