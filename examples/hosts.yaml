# Three machines for `backchannel run --hosts`. Put in your own ssh destinations.
transmitter: tx.example.org
channel:
  ssh: lab@emulator.example.org
  address: 192.0.2.10
  port: 4991
receiver: ssh://rx.example.org:2222
