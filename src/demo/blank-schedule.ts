/** The blank building's circuits, as a contractor would hand them over. */
export const BLANK_SCHEDULE = [
  'Trace heating schedule - Mill Lane offices (simulated),,,,,,,,,,',
  ',,,,,,,,,,',
  'Circuit,Description,Location,Board,Application,Cable,Length (m),Breaker,Pipe,Insulation (mm),Notes',
  'TH-01,"Cold water, car park",Basement,DB-1,Frost protection,ECflex 18T,52,10A Type B,DN40,30,',
  'TH-02,Roof tank feeds,Roof,DB-1,Frost protection,ECflex 10T,3 x 40,B10,DN40,40,Three cables on one feed',
  'TH-03,Sprinkler main,Basement,DB-1,Fire main,ECpipeguard 25,approx 70,16A Type C,DN100,40,',
  'TH-04,Showers hot water,Ground floor,DB-1,Hot water,EChotwatt 70,34,C16,DN20,50,',
  'TH-05,Bin store tap,Yard,DB-1,Frost protection,not known,?,6A,,,No records',
  'TH-06,Gutter over the entrance,Roof,DB-1,Gutter heating,ECiceguard 18,48,C16,,,',
  'TH-07,Spare,,DB-1,,,,C16,,,',
  '',
].join('\r\n');
