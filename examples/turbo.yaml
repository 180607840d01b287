# yaml-language-server: $schema=../docs/experiment.schema.json
# The paper's turbo experiment. With two rounds it works at an Eb/N0 where open loop fails.
outer:
  code: umts-turbo
  info_bits: 5114
  iterations: 10
  decoder: max-log-map
modulation: qpsk
inner:
  rounds: 2
forward:
  ebn0_db: 0.1
feedback:
  noise_variance: 0.01
stop:
  frames: 500
