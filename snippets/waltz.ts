// A music box plays a waltz of its own choosing over three-four chords.
m=scale(choose([14,16,18,19,21],beat(1.5).chance(.8)),'f');(sine(m)*perc(m,2)/4+pluck(pat('<0 -3> [7,9]!2').scale('f')).sum()/3).reverb()
