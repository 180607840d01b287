# Both codes of this plug-in: backchannel run experiment.yaml --plugins target
outer:
  code: hamming
  words: 256
inner:
  scheme: nudge
  step: 1
  rounds: 3
forward:
  ebn0_db: 5
feedback:
  noise_variance: 0.001
stop:
  frames: 500
