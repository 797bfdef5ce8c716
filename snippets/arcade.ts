// A pulse-wave arpeggio, a triangle bass and a noise drum from a games console that never was.
bpm(150);r=pat('<0 -2 -4 -3>');s=d=>scale(r+d,'minor');(pulse(s(pat('[7 9 11 14]*8')),.25)*perc(beat(2),1)+tri(s(-7))+snare()*3).crush(4)/7
