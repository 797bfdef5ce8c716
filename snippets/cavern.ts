// Drips fall into a loop of allpasses and combs that never quite empties.
fb(y=>((dust([2,3]).ring(2**jump(3)*900,.1)/2).comb(.011,.2)+y.reverse().delay(.3).lpf(3e3)*.7).allpass([.13,.17],2).allpass(.041,1))
