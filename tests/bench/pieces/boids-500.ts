mean(sine(boids(500)))
