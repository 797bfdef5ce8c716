// An oscillator that listens to the mix and settles on whole-number ratios with a drone (after Nathaniel Virgo).
fb(y=>(mean(saw([200,302])).lpf(5**drift(1/8)*1e3,1.7)+saw(amp(3**drift(1/8)*3e3*y+1,.19)).lpf(1e3,1))/10)
