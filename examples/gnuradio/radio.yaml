# The default codes, with both directions through radio.py: radios, or its model of them.
inner:
  design:
    measure: true
waveform:
  sync: pilots
  samples_per_symbol: 2
  equalizer_taps: 21
forward:
  medium: zmq
  send: tcp://127.0.0.1:5555
  receive: tcp://127.0.0.1:5556
  level_db: -14
feedback:
  medium: zmq
  send: tcp://127.0.0.1:5557
  receive: tcp://127.0.0.1:5558
  level_db: -14
stream:
  clock: radio
  margin: 400ms
