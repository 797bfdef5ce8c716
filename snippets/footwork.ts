// A pitched kick stutters in triplets under claps at 160 beats a minute.
bpm(160);kick(pat('x(3,8) <x*3 x(5,8)>'),pat('<44 44 52 39>'),1)*.6+clap(pat('~ x ~ [x x?]')).reverb(1)*.45+hat(beat(6).chance())*.25
