META
key; value
budget; 10
vote_type; ordinal
PROJECTS
project_id; cost; score
a; 4; 5
b; 7; 2
VOTES
voter_id; vote
1; a,b
2; a
