// Four sines modulate each other ever harder, and each backs off when it hears itself turn to noise.
fb(y=>sine([110,165,220,275],y.topology(2)*hysteresis(noisiness(y,.2),.01,.1).not().lag([40,50,70,90])*1.3)).lpf(4e3).splay()*.3
