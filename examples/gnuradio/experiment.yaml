# The default experiment, with both directions through channel_model.grc.
# The flowgraph adds the noise, so the two noise keys must match its parameters.
waveform:
  sync: pilots
forward:
  esn0_db: 0.945 # Eb/N0 = 2 dB, pilots included
  medium: zmq
  send: tcp://127.0.0.1:5555
  receive: tcp://127.0.0.1:5556
feedback:
  noise_variance: 0.01
  medium: zmq
  send: tcp://127.0.0.1:5557
  receive: tcp://127.0.0.1:5558
stream:
  margin: 200ms
