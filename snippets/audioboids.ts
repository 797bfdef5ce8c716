// Forty sines flock in pitch, and the slider draws them together (after Sten Nygren).
sine(boids(40,{cohere:slider(9,0,50)})).splay().reverb()*.3
