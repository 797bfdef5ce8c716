// Three balls are dropped again and again, and bounce to rest.
p=phasor([.21,.17,.13]);t=impulse(2/(1.03-p))*(1-p);(t.ring([310,523,790],.2)+t.ring([877,1410,2213],.08)).splay().reverb(1,.2)*.6
