# The default experiment, with both directions through channel_model.grc.
# The flowgraph adds the noise, and the ends measure it before the first frame.
inner:
  design:
    measure: true
waveform:
  sync: pilots
forward:
  medium: zmq
  send: tcp://127.0.0.1:5555
  receive: tcp://127.0.0.1:5556
feedback:
  medium: zmq
  send: tcp://127.0.0.1:5557
  receive: tcp://127.0.0.1:5558
stream:
  margin: 200ms
