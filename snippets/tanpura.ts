// Four justly tuned strings are plucked in turn and buzz against their bridge.
x=pluck([98,130.7,130.9,65.4],beat(1/8,[0,.2,.4,.6]),14,.8);(x+x.drive(9).bpf(3**sine([.11,.13,.17,.07])*1500,5)).splay().reverb(4)*.6
