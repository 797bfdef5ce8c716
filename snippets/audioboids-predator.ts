// A hawk, which the mouse can steer, tears through a resting flock (after Sten Nygren).
p=440*4**(sine(.07)+mouseX*2-1);sine(boids(24,{predator:p,fear:3,drag:.6,hi:3e3,lo:80})).splay().reverb()*.25+saw(p).lpf(p*3)*.04
