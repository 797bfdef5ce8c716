// Five Euclidean rhythms of different lengths on wooden bars, which take over an hour to line up again.
t=euclid([3,4,5,5,7],[8,11,13,16,17]);f=scale([0,3,5,7,9]+seq([0,1,-1],beat(1/16)));(t.ring(f,.5)+t.ring(f*3.9,.1)*.4).splay()*.5
