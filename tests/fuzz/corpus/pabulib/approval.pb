META
key;value
comment;one; two
num_projects;3
num_votes;3
budget;900,50
vote_type;approval
budget_per_category;400,500
PROJECTS
project_id;cost;votes;name;category
1;400;2;"Park; ""north""
side";green,sport
2;350,25;1;Łąka;green
7;300;1;Stage;
VOTES
voter_id;vote;age
1;1,2;34
2;7, 1;
3;;51
