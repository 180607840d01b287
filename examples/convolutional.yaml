# yaml-language-server: $schema=../docs/experiment.schema.json
# Short frames under the 64-state code of rate 1/2, with two rounds of feedback.
outer:
  code: convolutional
  info_bits: 256
  polynomials: ["171", "133"]
modulation: qpsk
inner:
  rounds: 2
forward:
  ebn0_db: 2.0
feedback:
  noise_variance: 0.01
stop:
  frames: 10000
