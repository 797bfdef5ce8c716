// Three woodblocks that chatter while their neighbour is sparse, and trail off when it gets busy.
fb(y=>impulse(density(y.topology(2),.1).hysteresis(3,5).not().lag(9).expmap(1,[7,8,9])).ring(440+density(y)*[55,99,165],.1)*.4).reverb()
