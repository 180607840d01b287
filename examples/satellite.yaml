# yaml-language-server: $schema=../docs/experiment.schema.json
# Four rounds of 256-QAM through a geostationary satellite. Delay costs latency, and no throughput.
modulation: 256qam
inner:
  rounds: 4
forward:
  ebn0_db: 4 dB
  delay: 250ms
feedback:
  noise_variance: 0.001
  delay: 250ms
stop:
  duration: 5s
