# A (384, 256) code with random shifts and no cycle of length 4.
# Block columns, block rows and block size; then the shift of each block, or -1 for none.
12 4 32

 8 23  6 24 -1 28  3  1  1  0 -1 -1
15 -1 31 16  0 -1 29  4 -1  0  0 -1
 5  4 -1 30 16  4 -1 16  0 -1  0  0
15 13 14 -1 29 31 24 -1  1 -1 -1  0
